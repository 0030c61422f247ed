"""The two ways that a joint turns. Flexion is positive."""

FLEXION, EXTENSION = 1, -1
DIRECTIONS = {FLEXION: "flexion", EXTENSION: "extension"}
