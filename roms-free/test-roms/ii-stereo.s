| stereo.inc on the II.
        .set    MACII, 1
        .include "stereo.inc"
