"""Reports and exports: what goes into them, how the workers make them, and how long they are kept."""
