"""Pin-jointed trusses: `Truss`."""
