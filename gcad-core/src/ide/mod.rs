//! Editor features, as plain offsets and labels.
