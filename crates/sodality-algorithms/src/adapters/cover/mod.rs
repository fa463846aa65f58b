//! Adapters that tidy the result of any cover detector.
