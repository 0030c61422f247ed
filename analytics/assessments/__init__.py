"""The methods of the reaching, curls, wrist, elbow and co-contraction studies: arrays in, numbers out."""
