| fifo-flags.inc on the II.
        .set    MACII, 1
        .include "fifo-flags.inc"
