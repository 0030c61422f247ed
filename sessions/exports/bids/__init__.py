"""EMG-BIDS, as in version 1.11 of the Brain Imaging Data Structure."""
