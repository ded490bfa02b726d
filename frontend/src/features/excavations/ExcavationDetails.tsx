import { Download, FileSpreadsheet, Pencil } from "lucide-react";
import { useState } from "react";
import { api } from "../../api/client";
import type { Excavation } from "../../api/types";
import { Button } from "../../ui/Button";
import { DeleteButton } from "../../ui/DeleteButton";
import { DialogButton } from "../../ui/Dialog";
import { Loaded } from "../../ui/Loaded";
import { Problems } from "../../ui/Problems";
import { useExports } from "../imports/exports";
import { useProject } from "../project/context";
import { Details, Downloads } from "../project/Details";
import { Editor } from "./Editor";
import { ExportForm } from "./ExportForm";
import { Quantities } from "./Quantities";
import { EXCAVATION, useSurvey, useWorks } from "./queries";

export function ExcavationDetails({ excavation }: { excavation: Excavation }) {
  const { row, change } = useProject();
  const [isEdited, setEdited] = useState(false);
  const { id, name, definition: initial } = excavation;
  const close = () => setEdited(false);
  return (
    <Details isBeside kind="Excavation" title={name}>
      {isEdited ? (
        <Editor
          {...{ id, initial }}
          onSave={(definition) =>
            change("excavation", api.PATCH(EXCAVATION, { ...row(id), body: { definition } })).then(close)
          }
          onCancel={close}
        />
      ) : (
        <Summary excavation={excavation} onEdit={() => setEdited(true)} />
      )}
    </Details>
  );
}

function Summary({ excavation, onEdit }: { excavation: Excavation; onEdit: () => void }) {
  const { project, canEdit, row, change } = useProject();
  const [{ id, name, revision }, survey] = [excavation, useSurvey(excavation)];
  const exports = useExports(revision);
  return (
    <>
      <Stages {...excavation} />
      <div className="row wrap">
        {canEdit && (
          <Button icon={Pencil} onClick={onEdit}>
            Edit
          </Button>
        )}
        <DialogButton icon={Download} label="Export" title={`Export ${name}`}>
          {(close) => <ExportForm id={id} onDone={close} />}
        </DialogButton>
        <a className="button" href={`/api/v1/projects/${project.id}/excavations/${id}/quantities/`} download>
          <FileSpreadsheet aria-hidden /> Quantities
        </a>
      </div>
      <Loaded query={survey}>
        {(found) => (
          <>
            <Problems problems={found.problems} />
            <Quantities {...found} />
          </>
        )}
      </Loaded>
      <p className="small muted">These are facts of geometry. Lithospan does no design check.</p>
      {exports.length > 0 && <Downloads layer={{ downloads: exports }} />}
      {canEdit && (
        <div className="row">
          <DeleteButton what={name} onDelete={() => change("excavation", api.DELETE(EXCAVATION, row(id)))} />
        </div>
      )}
    </>
  );
}

function Stages({ id, steps }: Excavation) {
  const last = steps.length - 1;
  const step = Math.min(useWorks((works) => works.steps[id]) ?? last, last);
  if (last < 0) return <p className="muted">Its members are being laid out.</p>;
  return (
    <div className="field">
      <label htmlFor="pit-step">{steps[step]}</label>
      <input
        id="pit-step"
        type="range"
        aria-label="Step of the works"
        aria-valuetext={steps[step]}
        max={last}
        value={step}
        onChange={({ target }) =>
          useWorks.setState((works) => ({ steps: { ...works.steps, [id]: target.valueAsNumber } }))
        }
      />
    </div>
  );
}
