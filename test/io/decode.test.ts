import { expect, test } from "vitest";
import { decode } from "../../src/io/decode.ts";

const textOf = async (...parts) => (await decode(Buffer.concat(parts.map((part) => Buffer.from(part))), "NEWS")).text;

test("a stray byte does not spoil the UTF-8 around it", async () => {
  expect(await textOf("Zoë’s caf", [0xe9], " 🎉\n")).toBe("Zoë’s café 🎉\n");
});

test("lines in two encodings are each read in their own", async () => {
  expect(await textOf("Zoë\ncaf", [0xe9], "\n")).toBe("Zoë\ncafé\n");
});

test("a replacement character in the file is no sign of another encoding", async () => {
  expect(await textOf("Show \ufffd for bad bytes")).toBe("Show \ufffd for bad bytes");
});
