import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { answer, api } from "../../api/client";
import { Field } from "../../ui/Form";

interface Props {
  hint: string;
  initial?: { code: string; name: string };
  required?: boolean;
}

/** A field named "crs" that takes a code, or finds one by name or country. */
export function CrsField({ hint, initial, required }: Props) {
  const [text, setText] = useState(initial?.code ?? "");
  const [chosen, setChosen] = useState(initial);
  const search = text === chosen?.code ? "" : text.trim().slice(0, 200);
  const { data: found = [] } = useQuery({
    queryKey: ["coordinate systems", search],
    queryFn: () => answer(api.GET("/api/v1/coordinate-systems/", { params: { query: { search } } })),
    enabled: search.length > 1,
    placeholderData: keepPreviousData,
  });
  const known = [chosen, ...found].find((each) => each?.code.toLowerCase() === text.trim().toLowerCase());
  return (
    <Field
      name="crs"
      label="Coordinate system"
      placeholder="A name, a country or an EPSG code"
      hint={known?.name || hint}
      value={text}
      required={required}
      onChange={(event) => setText(event.target.value)}
    >
      {search.length > 1 && !known && found.length > 0 && (
        <ul className="choices" aria-label="Matching systems">
          {found.map((choice) => (
            <li key={choice.code}>
              <button type="button" onClick={() => [setChosen(choice), setText(choice.code)]}>
                {choice.name} <span className="muted">{choice.code}</span>
                <div className="small muted clipped">{choice.area}</div>
              </button>
            </li>
          ))}
        </ul>
      )}
    </Field>
  );
}
