"""A project's voxel model, the regions marked in it, and its zones."""
