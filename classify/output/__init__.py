"""Objects as text, files and pictures, and back."""
