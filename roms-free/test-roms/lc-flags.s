| fifo-flags.inc on the LC.
        .set    LC, 1
        .include "fifo-flags.inc"
