import sys

from classify.cli.main import console

sys.exit(console())
