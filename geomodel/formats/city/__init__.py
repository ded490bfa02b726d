"""CityGML and CityJSON."""
