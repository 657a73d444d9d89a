/* libFuzzer would record the operands of every comparison, which takes longer than parsing does.
   That helps it to guess magic numbers, and the generator already knows HTML's words. */
__sanitizer_cov_trace_cmp1 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_cmp2 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_cmp4 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_cmp8 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_const_cmp1 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_const_cmp2 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_const_cmp4 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_const_cmp8 = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_switch = __sanitizer_ladle_ignore;
__sanitizer_cov_trace_pc_indir = __sanitizer_ladle_ignore;
