import { createRoot } from "react-dom/client";
import "../../embed/react/styles.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/pages.css";
import "./styles/upgrades.css";
import { App } from "./app.tsx";

createRoot(document.getElementById("app") ?? document.body).render(<App />);
