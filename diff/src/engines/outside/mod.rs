//! What the engines that run in another process share.
