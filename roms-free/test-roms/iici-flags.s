| fifo-flags.inc on the IIci.
        .set    IICI, 1
        .include "fifo-flags.inc"
