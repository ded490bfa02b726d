import { skipToken, useQuery } from "@tanstack/react-query";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { Facts } from "../../ui/Facts";
import { titled } from "../../ui/format";
import { attempt } from "../../ui/Toasts";
import { useProject } from "../project/context";
import { LEVELS, useLevelSet, useSimplify } from "./queries";

export function ElementVerdict({ assetId, globalId }: { assetId: string; globalId: string }) {
  const { project, path, canEdit } = useProject();
  const [id, simplify] = [useLevelSet(assetId)?.id, useSimplify(assetId)];
  const params = { path: { ...path, id: id ?? "" }, query: { global_id: globalId } };
  const { data: [verdict] = [] } = useQuery({
    queryKey: [project.id, "verdict", id, globalId],
    queryFn: id ? () => answer(api.GET(`${LEVELS}{id}/verdicts/`, { params })) : skipToken,
    staleTime: Infinity,
  });
  if (!verdict) return null;
  const { is_external: isExternal, role, decided_by: source, evidence } = verdict;
  const isOwn = source === "editor";
  return (
    <section className="stack tight" aria-label="Level of detail">
      <Facts
        title="Level of detail"
        facts={[
          ["Verdict", isExternal ? "External" : "Internal"],
          ["Role", titled(role)],
          ["Decided by", titled(source)],
          ["Evidence", evidence],
        ]}
      />
      {canEdit && (
        <div className="row">
          <Button onClick={() => attempt(simplify({ [globalId]: isOwn ? null : !isExternal }))}>
            {isOwn ? "Take the verdict back" : `Make it ${isExternal ? "internal" : "external"}`}
          </Button>
        </div>
      )}
    </section>
  );
}
