import { Eye, EyeOff, Focus, Scan, ScanEye } from "lucide-react";
import { Button, IconButton } from "../../ui/Button";
import { attempt } from "../../ui/Toasts";
import { useView } from "../project/view";
import { isolate, mark, useLooking } from "./marks";
import { idsIn, nodeKeyOf, useForest, useZoomToElements } from "./queries";

/** What can be done with the selected element or branch. */
export function NodeActions() {
  const selection = useView((view) => view.selection);
  const key = nodeKeyOf(selection);
  const element = selection?.kind === "element" ? selection : null;
  const node = useForest(key !== undefined && !element).data?.nodes.get(key ?? "");
  const [marks, zoom] = [useLooking((looking) => looking.marks), useZoomToElements()];
  const own = marks.findLast(([marked]) => marked === key)?.[1];
  const rest = marks.length === 2 && own === "shown" && marks[0]?.[0] === "*" ? marks[0][1] : null;
  const showAll = () => useLooking.setState({ marks: [] });
  if (!key) return null;
  const ids = () => (element ? { [element.assetId]: [element.globalId] } : node ? idsIn(node) : {});
  return (
    <div className="row node-actions" role="group" aria-label="Actions">
      <Button icon={Scan} onClick={() => attempt(zoom(ids()))}>
        Zoom to
      </Button>
      <Button
        icon={Focus}
        aria-pressed={rest === "hidden"}
        onClick={() => (rest === "hidden" ? showAll() : isolate(key, "hidden"))}
      >
        Isolate
      </Button>
      <Button
        icon={ScanEye}
        title="See it through everything else"
        aria-pressed={rest === "xray"}
        onClick={() => (rest === "xray" ? showAll() : isolate(key, "xray"))}
      >
        X-ray
      </Button>
      <IconButton
        icon={own === "hidden" ? Eye : EyeOff}
        look={undefined}
        label={own === "hidden" ? "Show" : "Hide"}
        onClick={() => mark(key, own === "hidden" ? "shown" : "hidden")}
      />
    </div>
  );
}
