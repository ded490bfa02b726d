import { Faces } from "../../scene/Faces";
import { usePreview, useWorks } from "./queries";

/** The members of the excavation that is in the form. */
export function PreviewScene() {
  const [{ data }, isEdited] = [usePreview(), useWorks((works) => works.draft !== null)];
  return isEdited && data && <Faces isShaded faces={data.faces} onPick={() => undefined} />;
}
