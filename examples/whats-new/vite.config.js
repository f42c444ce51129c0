import changelens from "changelens/vite";

export default {
  plugins: [changelens()],
  // changelens is linked here, and would otherwise find the React in its own folder.
  resolve: { dedupe: ["react"] },
};
