/**
 * A program that plays standard input through the `speaker` add-on, which aborts its process when there is no device
 * and so gets one of its own. It takes the add-on's path, the rate and the number of channels, and prints a line once
 * the device has accepted sound.
 */
export const ADD_ON_PLAYER = `
const [path, rate, channels] = process.argv.slice(1);
const Speaker = require(path);
const speaker = new Speaker({ sampleRate: Number(rate), channels: Number(channels), bitDepth: 16 });
speaker.write(Buffer.alloc(2 * channels), (error) => {
  if (error) process.exit(1);
  console.log("ready");
  process.stdin.pipe(speaker);
});
// Sound stops with the parent, however that ends, and not after all that is in the pipe.
const parent = process.ppid;
setInterval(() => process.ppid === parent || process.kill(process.pid, "SIGKILL"), 20).unref();
`;
