//! Communities around nodes whose membership is known.
