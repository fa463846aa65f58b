//! Methods that climb modularity or the constant Potts quality.
