"""Values as people write them: text with units, quantities, numbers and symbols."""
