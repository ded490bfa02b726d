"""The ground as voxels: how each unit varies inside, and where it suits building."""
