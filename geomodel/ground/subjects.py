"""What can be mapped, and the title of each map. It loads nothing else."""

SUBJECTS = {
    "top": "Level of the top of {}",
    "base": "Level of the base of {}",
    "depth": "Depth to {}",
    "thickness": "Thickness of {}",
    "uncertainty": "Uncertainty of the top of {} (half the 90% interval)",
    "water": "Level of groundwater",
}
