"""From a YAML file to a Spec: text and places only, nothing evaluated."""
