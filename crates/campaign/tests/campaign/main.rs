//! Campaigns against a folder, a mock of S3, SeaweedFS and a stand-in for Slurm.

mod bugs;
mod corpus;
mod merge;
mod mock;
mod s3;
mod seaweedfs;
#[cfg(unix)]
mod slurm;
mod support;
mod workflows;
