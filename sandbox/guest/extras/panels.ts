/** JSX, and the stubs of `panels.show` and `panels.update`, which send only what has changed. */
import { describer, element } from "../../panel-changes.js";

const describe = describer();

link.define({ modyardJsx: element });
link.wrappers.showPanel = (send, panel) => describe(send as never, panel, true);
link.wrappers.updatePanel = (send, panel) => describe(send as never, panel, false);
