//! Fitting the affiliation graph model.
