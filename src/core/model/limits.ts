const MB = 1024 * 1024;

export const limits: Readonly<Record<"file" | "reply" | "tarball" | "nesting" | "pages", number>> = {
  /** Bytes of a changelog or of saved releases. */
  file: 32 * MB,
  /** Bytes of one HTTP reply. The largest npm metadata documents pass 70 MB. */
  reply: 128 * MB,
  /** Bytes of a tarball once unpacked. It is streamed, so this bounds time and not memory. */
  tarball: 1024 * MB,
  /** Levels of lists, quotes and HTML elements inside one another. */
  nesting: 40,
  /** Pages of one listing. */
  pages: 200,
};
