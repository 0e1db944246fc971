import { find } from "./dom.js";
import { followFormat, rememberChoices } from "./export-options.js";

rememberChoices();
followFormat(find("#export", HTMLFormElement));
