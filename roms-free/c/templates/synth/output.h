/* The sound hardware of every model, as one stream of 8-bit samples at 22,254.5 Hz. It has one owner. */
#include "macsnd.h"

#define SILENCE 0x80

/* Stores `count` samples, `stride` bytes apart. It is called at interrupt time. */
typedef void Render(volatile UInt8 *to, int stride, int count);

void startOutput(Render *render);
void stopOutput(void);
