if (process.argv.length === 2) {
  // A dependency that ships its changelog gives a first comparison with no network.
  process.argv.push("serve", "./node_modules/highlight.js", "10.7.1..11.0.0");
} else {
  // npm runs scripts in the package's root, but paths in the arguments start where the user stands.
  process.chdir(process.env.INIT_CWD ?? ".");
}
await import("../dist/cli.js");
