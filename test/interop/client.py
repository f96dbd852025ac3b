"""Drives the kernel through jupyter_client, and prints what it saw as JSON, for messaging.test.ts."""
import json
import os
import time

from jupyter_client.manager import start_new_kernel

PATIENCE = 120
manager, client = start_new_kernel(kernel_name="greenbook", startup_timeout=PATIENCE)
seen = {}


def finish(request):
    """A request's reply, and what was published for it apart from its status."""
    published = []
    while True:
        message = client.get_iopub_msg(timeout=PATIENCE)
        if message["parent_header"].get("msg_id") != request:
            continue
        if message["content"].get("execution_state") == "idle":
            break
        if message["msg_type"] != "status":
            published.append({"type": message["msg_type"], **message["content"]})
    reply = client.get_shell_msg(timeout=PATIENCE)
    while reply["parent_header"]["msg_id"] != request:
        reply = client.get_shell_msg(timeout=PATIENCE)
    return {"type": reply["msg_type"], **reply["content"], "published": published}


def run(code, **options):
    return finish(client.execute(code, **options))


def interrupt(code):
    """Interrupts a cell once it has called `started`, and asks for the kernel's processor share."""
    request = client.execute('const started = () => require("fs").writeFileSync("started", "");' + code)
    deadline = time.time() + PATIENCE
    while not os.path.exists("started"):
        assert time.time() < deadline, finish(request)
        time.sleep(0.05)
    time.sleep(0.5)
    manager.interrupt_kernel()
    reply = finish(request)
    os.remove("started")
    after = run("""await new Promise((go) => setTimeout(go, 1000));
        const used = process.cpuUsage(); await new Promise((go) => setTimeout(go, 1000));
        JSON.stringify({ kept, busy: process.cpuUsage(used).user > 2e5, again: require("fs").existsSync("started") })""")
    return {"ename": reply.get("ename"), **json.loads(after["published"][-1]["data"]["text/plain"])}


try:
    seen["value"] = run("const kept = 6;\nkept * 7", user_expressions={"a": "kept", "b": "nope"})
    seen["silent"] = run('console.log("hush"); 1', silent=True)
    run("interface Unused {\n  n: number;\n}\nfunction fails(): void {\n\n  throw new RangeError('boom');\n}")
    seen["thrown"] = run("type Gone = string;\n\n// A remark.\nawait 0;\nconsole.log(\n  fails(),\n);")
    seen["mistyped"] = run("1;\nconst text: string = kept;")
    for stop in (True, False):
        cells = ['throw "text"', "1", "2"]
        requests = [client.execute(code, stop_on_error=stop) for code in cells]
        seen[f"queue {stop}"] = [finish(one)["status"] for one in requests] + [run("3")["status"]]
    seen["tail"] = finish(client.history(hist_access_type="tail", n=1, output=True))
    seen["range"] = finish(client.history(hist_access_type="range", session=0, start=1, stop=2))
    seen["search"] = finish(client.history(hist_access_type="search", pattern="thr?w*", unique=True))
    seen["complete"] = finish(client.complete('"😀😀"; ke + 1', 8))
    run('import { box, solveHeat, torsionModes } from "greenbook";')
    seen["help"] = finish(client.inspect('"😀"; torsionModes({ length: 1, '))
    seen["others"] = [
        finish(ask()) for ask in (client.kernel_info, client.comm_info, lambda: client.is_complete("{"))
    ]
    seen["interrupts"] = {
        "loop": interrupt("started(); for (;;);"),
        "loop after await": interrupt("await 0; started(); for (;;);"),
        "loop in a function": interrupt(
            "async function f() { await new Promise((go) => setTimeout(go)); started(); for (;;); } await f();"
        ),
        "polling": interrupt("for (;;) { started(); await new Promise((go) => setTimeout(go, 20)); }"),
        "loop in a timer": interrupt("await new Promise(() => setInterval(() => { started(); for (;;); }));"),
        "loop that catches": interrupt(
            "for (;;) try { started(); await new Promise((go) => setTimeout(go, 20)); } catch {}"
        ),
        "solve": interrupt(
            """await solveHeat({ body: box([0, 0, 0], [1, 1, 1]), diffusivity: 1, times: [0.01, 0.1, 1, 10, 100, 1000],
              initial: 1, divisions: 4, boundary: { zMax: { temperature: 0 } }, onProgress: started });"""
        ),
    }
    client.shutdown(restart=True)
    seen["shutdown"] = client.get_control_msg(timeout=PATIENCE)["content"]
finally:
    client.stop_channels()
    manager.shutdown_kernel(now=True)
print(json.dumps(seen))
