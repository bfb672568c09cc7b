| stereo.inc on the LC III.
        .set    LC3, 1
        .include "stereo.inc"
