import { useQuery } from "@tanstack/react-query";
import { Printer } from "lucide-react";
import { answer, api } from "../../api/client";
import { Loaded } from "../../ui/Loaded";
import { useProject } from "../project/context";

/** The log as it prints. As pictures, its sheets can run no script. */
export function LogSheets({ id, name }: { id: string; name: string }) {
  const { project, row } = useProject();
  const log = useQuery({
    queryKey: [project.id, "borehole", id, "log"],
    queryFn: () => answer(api.GET("/api/v1/projects/{project_id}/boreholes/{id}/log/", row(id))),
  });
  return (
    <>
      <div className="row">
        <a className="button primary" href={`/api/v1/projects/${project.id}/boreholes/${id}/pdf/`} download>
          <Printer aria-hidden /> PDF to print
        </a>
      </div>
      <Loaded query={log}>
        {({ sheets }) =>
          sheets.map((svg, index) => (
            <img
              key={index}
              className="log-sheet"
              alt={`Sheet ${index + 1} of the log of ${name}`}
              src={`data:image/svg+xml,${encodeURIComponent(svg)}`}
            />
          ))
        }
      </Loaded>
    </>
  );
}
