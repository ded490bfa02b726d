"""The default database: SpatiaLite, with GDAL and GEOS, all from the pyogrio wheel.

This package is a Django database `ENGINE`.
"""
