"""A model of a person who exercises and tires. It shows how the software behaves, and is no evidence about patients."""
