"""Tools on a problem function: sliders, design searches and sweeps."""
