"""The command line. Each command has a module, and `main` gathers them."""
