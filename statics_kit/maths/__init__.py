"""Mathematics as a teacher writes it: expressions, their typesetting, and integrals."""
