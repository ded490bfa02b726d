import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { fixed, withoutFlags } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Notice } from "../../ui/Notice";
import { useProject } from "../project/context";

const GRAVEST_FIRST = ["error", "warning", "info"];
const AT_ONCE = 100;

export function Report({ jobId }: { jobId: string }) {
  const { project, row } = useProject();
  const [most, setMost] = useState(AT_ONCE);
  const job = useQuery({
    queryKey: [project.id, "report", jobId],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/jobs/{id}/", row(jobId))),
  });
  return (
    <Loaded query={job}>
      {({ message, problems }) => (
        <>
          <p>
            {message}{" "}
            {problems.some(({ severity }) => severity === "error") && "What is marked red was left out."}
          </p>
          <div className="stack tight">
            {problems
              .toSorted((a, b) => GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity))
              .slice(0, most)
              .map(({ severity, where, message }, index) => (
                <Notice key={index} severity={severity}>
                  <strong>{where}:</strong> {withoutFlags(message)}
                </Notice>
              ))}
          </div>
          {problems.length > most && (
            <Button onClick={() => setMost(Infinity)}>{`Show all ${fixed(problems.length)}`}</Button>
          )}
        </>
      )}
    </Loaded>
  );
}
