import { useQuery } from "@tanstack/react-query";
import { Download, ScanEye } from "lucide-react";
import { answer, api } from "../../api/client";
import { saveAs } from "../../api/download";
import type { LevelSet } from "../../api/types";
import { Button } from "../../ui/Button";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useLooking, type Looking } from "../elements/marks";
import { keyOf } from "../elements/tree";
import { useProject } from "../project/context";
import { LEVELS } from "./queries";

export function ModelCheck({ set }: { set: LevelSet }) {
  const { project, row } = useProject();
  const query = useQuery({
    queryKey: [project.id, "findings", set.id],
    queryFn: () => answer(api.GET(`${LEVELS}{id}/findings/`, row(set.id))),
    staleTime: Infinity,
  });
  const marks = useLooking((looking) => looking.marks);

  function marksOf(code: string, ids: string[]): Looking["marks"] {
    const kind = code === "storey_height" ? "place" : "element";
    return [["*", "xray"], ...ids.map((id): Looking["marks"][0] => [keyOf(kind, set.asset, id), "shown"])];
  }

  function saveReport() {
    const parts = query.data?.map(({ message, global_ids }) => [message, ...global_ids].join("\n"));
    saveAs(new Blob([`${parts?.join("\n\n")}\n`]), "model-check.txt");
  }

  return (
    <section className="stack tight" aria-label="Model check">
      <h3>Model check</h3>
      <Loaded query={query}>
        {(findings) => (
          <>
            {!findings.length && <p className="muted">It has all that a GIS needs.</p>}
            {findings.map(({ code, severity, message, global_ids: ids }) => {
              const own = marksOf(code, ids);
              const isShown = String(marks) === String(own);
              return (
                <Notice key={message} severity={severity as "error" | "warning" | "info"}>
                  <p>{message}</p>
                  {ids.length > 0 && (
                    <Button
                      look="quiet"
                      icon={ScanEye}
                      aria-pressed={isShown}
                      onClick={() => useLooking.setState({ marks: isShown ? [] : own })}
                    >
                      Show
                    </Button>
                  )}
                </Notice>
              );
            })}
            {findings.length > 0 && (
              <div className="row">
                <Button icon={Download} onClick={saveReport}>
                  Save for the modeller
                </Button>
              </div>
            )}
          </>
        )}
      </Loaded>
    </section>
  );
}
