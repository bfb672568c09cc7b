| stereo.inc on the Quadra 700.
        .set    QUADRA, 1
        .include "stereo.inc"
