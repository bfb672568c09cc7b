| fifo-flags.inc on the LC III.
        .set    LC3, 1
        .include "fifo-flags.inc"
