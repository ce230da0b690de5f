import { render } from "preact";
import { EXAMPLES, openExample } from "./examples/examples.ts";
import { App } from "./ui/app.tsx";

openExample(EXAMPLES[0]);
render(<App />, document.body);
