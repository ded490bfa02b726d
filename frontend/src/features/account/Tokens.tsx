import { useQuery } from "@tanstack/react-query";
import { useState } from "react";
import { refresh } from "../../api/cache";
import { allPages, answer, api } from "../../api/client";
import { Button } from "../../ui/Button";
import { Field, Form } from "../../ui/Form";
import { moment } from "../../ui/format";
import { Loaded } from "../../ui/Loaded";
import { Secret } from "../../ui/Secret";
import { attempt } from "../../ui/Toasts";

export function Tokens() {
  const [secret, setSecret] = useState("");
  const tokens = useQuery({
    queryKey: ["tokens"],
    queryFn: () => allPages((query) => api.GET("/api/v1/tokens/", { params: { query } })),
  });

  async function create(text: (name: string) => string) {
    setSecret((await answer(api.POST("/api/v1/tokens/", { body: { name: text("name") } }))).secret);
    await refresh("tokens");
  }
  async function revoke(id: string) {
    await answer(api.DELETE("/api/v1/tokens/{id}/", { params: { path: { id } } }));
    setSecret("");
    await refresh("tokens");
  }

  return (
    <>
      <p className="muted">
        With a token, a script can do whatever you can. Give a logger its own key, under Project, Loggers.
      </p>
      <Loaded query={tokens}>
        {(rows) => (
          <ul className="list">
            {rows.map(({ id, name, last_used_at }) => (
              <li key={id} className="row">
                <div className="grow">
                  {name}
                  <div className="small muted">
                    {last_used_at ? `Used ${moment(last_used_at)}` : "Never used"}
                  </div>
                </div>
                <Button look="danger" onClick={() => attempt(revoke(id))}>
                  Revoke
                </Button>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <Secret noun="token" text={secret} />
      <Form key={secret} submit="Create token" onSubmit={create}>
        <Field name="name" label="What is it for?" placeholder="Monthly report" maxLength={100} required />
      </Form>
    </>
  );
}
