if (process.argv.length === 2) {
  // A dependency that ships its changelog gives a first comparison with no network.
  process.argv.push("serve", "--page", "/compare?source=./node_modules/highlight.js&from=10.4.0&to=11.0.0");
} else {
  // npm runs scripts in the package's root, but paths in the arguments start where the user stands.
  process.chdir(process.env.INIT_CWD ?? ".");
}
await import("../dist/cli.cjs");
