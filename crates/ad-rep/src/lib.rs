//! Characters, irreducible representations and isotypic decompositions of finite groups.
