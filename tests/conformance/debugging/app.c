/* An application for the debugging tools to look into. Each line that a test names has a mark. */
typedef struct { void *qLink; short qType; void (*vblAddr)(void); short vblCount, vblPhase; } VBLTask;

static void tick(void);
static VBLTask task;
static volatile short ticks;
volatile long sum;

static void __attribute__((noinline)) work(short count) {
  while (count-- > 0) sum += count; /* work */
}

static void __attribute__((noinline)) thrice(short count) {
  while (count-- > 0) sum -= count;
}

static void tick(void) {
  task.vblCount = 1; /* tick */
  ticks++;
}

void __attribute__((section(".entry"))) start(void) {
  task.qType = 1;
  task.vblAddr = tick;
  task.vblCount = 1;
  __asm__ volatile("move.l %0,%%a0; .word 0xA033" : : "a"(&task) : "d0", "d1", "a0", "a1", "memory"); /* VInstall */
  __asm__ volatile("move.l %0,-(%%sp); .word 0xABFF" : : "a"("\5hello") : "d0", "d1", "a0", "a1", "memory");
  work(1000);
  thrice(3000);
  while (ticks < 3) {}
#ifdef CRASH
  *(volatile short *)0xF80001 = ticks; /* crash */
#endif
}
