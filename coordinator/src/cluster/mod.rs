//! Shares a run out among workers.
