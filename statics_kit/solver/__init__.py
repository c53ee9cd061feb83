"""The one solver: B f = p, e = F f + e0 and e = Bᵀ u, in magnitudes with no units."""
