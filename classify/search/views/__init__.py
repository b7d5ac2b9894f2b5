"""Other atoms for the same classes, one kind to a file. docs/views.md describes them."""

from classify.search.views.columns import AsColumns
from classify.search.views.equivalents import AsEquivalents
from classify.search.views.incidence import AsIncidence
from classify.search.views.merged_sets import AsMergedSets
from classify.search.views.multiplicities import AsMultiplicities
from classify.search.views.orbit_matrices import AsOrbitMatrices

VIEW_KINDS = (
    AsMultiplicities(),
    AsEquivalents(),
    AsIncidence(),
    AsColumns(),
    AsOrbitMatrices(),
    AsMergedSets(),
)
