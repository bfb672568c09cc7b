import { expect, test } from "vitest";
import { TextScreen } from "../../../rom-shims/quickdraw/text-screen.ts";

const PORT = 1;
const WINDOW = { top: 0, left: 0, bottom: 36, right: 600 };

function screenWith(work: (write: (h: number, v: number, text: string) => void, screen: TextScreen) => void) {
  const screen = new TextScreen();
  const lines: string[] = [];
  screen.onLine = (line) => lines.push(line);
  work((h, v, text) => {
    for (const [index, character] of [...text].entries()) screen.draw(PORT, h + 6 * index, v, character);
  }, screen);
  screen.flush();
  return lines;
}

test("pieces on one baseline make one line, with spaces for the gaps", () => {
  const lines = screenWith((write) => {
    write(10, 20, "rate");
    write(70, 20, "22254  ");
    write(10, 40, "  done");
  });
  expect(lines).toEqual(["rate      22254", "  done"]);
});

test("a skipped line is blank", () => {
  const lines = screenWith((write) => {
    for (const v of [12, 24, 48]) write(0, v, `${v}`);
  });
  expect(lines).toEqual(["12", "24", "", "48"]);
});

test("a redraw says nothing, even in the middle of a line", () => {
  const lines = screenWith((write, screen) => {
    write(0, 12, "one");
    write(0, 24, "tw");
    screen.erase(PORT, WINDOW);
    write(0, 12, "one   ");
    write(0, 24, "tw    ");
    write(12, 24, "o");
  });
  expect(lines).toEqual(["one", "two"]);
});

test("text that replaces other text is a new line", () => {
  const lines = screenWith((write, screen) => {
    for (const status of ["note 100", "note 2", "end"]) {
      screen.erase(PORT, WINDOW);
      write(0, 12, status);
    }
  });
  expect(lines).toEqual(["note 100", "note 2", "end"]);
});

test("equal lines stay apart when the window scrolls", () => {
  const lines = screenWith((write, screen) => {
    for (let line = 0; line < 5; line++) {
      write(0, 34, "again");
      screen.scroll(PORT, WINDOW, -12);
    }
  });
  expect(lines).toEqual(Array(5).fill("again"));
});
