"""One core for every structure, in scalars: no units, no words, no pictures.

equilibrium B f = p        force–deformation e = F f + e0        compatibility e = Bᵀ u
"""
