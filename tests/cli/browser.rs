//! Headless Chromium (`$CHROMIUM`, else `chromium`), driven through its debugging pipe.
//!
//! The benchmark uses this file too.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --remote-debugging-pipe";
/// Chromium reads commands from descriptor 3, and answers on 4.
const WITH_PIPES: &str = r#"exec "$0" "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1"#;
const HEIGHT: u32 = 900;

/// For scripts: the elements that a selector picks, and the last of them that has some text.
const HELPERS: &str = "
    const all = (selector) => [...document.querySelectorAll(selector)];
    const squeezed = (it) => it.textContent.replace(/\\s+/g, ' ');
    const withText = (selector, text) =>
      all(selector).findLast((it) => squeezed(it).includes(text));";

pub struct Browser {
    process: Child,
    answers: BufReader<ChildStdout>,
    /// Of its one tab.
    session: Option<Value>,
    commands: u64,
    _profile: tempfile::TempDir,
}

impl Browser {
    pub fn start() -> Self {
        let profile = tempfile::tempdir().unwrap();
        let mut command = Command::new("sh");
        command.args(["-c", WITH_PIPES]);
        command.arg(std::env::var("CHROMIUM").unwrap_or("chromium".into()));
        command.args(FLAGS.split_whitespace());
        command.arg(format!("--user-data-dir={}", profile.path().display()));
        if rustix::process::geteuid().is_root() {
            command.arg("--no-sandbox");
        }
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut process = command.spawn().unwrap();
        let mut browser = Self {
            answers: BufReader::new(process.stdout.take().unwrap()),
            process,
            session: None,
            commands: 0,
            _profile: profile,
        };
        let tab = browser.ask("Target.createTarget", json!({"url": "about:blank"}));
        let tab = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.ask("Target.attachToTarget", tab)["sessionId"].take());
        browser.ask("Page.enable", json!({}));
        browser.ask("Runtime.enable", json!({}));
        browser.resize(1900);
        browser
    }

    fn send(&mut self, method: &str, params: Value) {
        self.commands += 1;
        let mut command = json!({"id": self.commands, "method": method, "params": params});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        let pipe = self.process.stdin.as_mut().unwrap();
        write!(pipe, "{command}\0").expect("Chromium runs");
    }

    /// Any error in the page's script fails the test.
    fn receive(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let mut bytes = Vec::new();
            self.answers.read_until(0, &mut bytes).unwrap();
            bytes.pop().expect("Chromium runs");
            let message: Value = serde_json::from_slice(&bytes).unwrap();
            assert!(message["method"] != "Runtime.exceptionThrown", "{message}");
            assert!(message["error"].is_null(), "{message}");
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        self.send(method, params);
        let id = self.commands;
        self.receive(|message| message["id"] == id)["result"].take()
    }

    /// Loads a page afresh, and waits until it has been drawn.
    pub fn open(&mut self, page: &Path, fragment: &str) {
        let url = format!("file://{}{fragment}", page.display());
        for url in ["data:,", &url] {
            self.send("Page.navigate", json!({"url": url}));
            self.receive(|it| {
                it["method"] == "Page.frameNavigated"
                    && it["params"]["frame"]["url"]
                        .as_str()
                        .is_some_and(|at| url.starts_with(at))
            });
            self.receive(|message| message["method"] == "Page.loadEventFired");
        }
        self.run("await new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
    }

    pub fn resize(&mut self, width: u32) {
        let size =
            json!({"width": width, "height": HEIGHT, "deviceScaleFactor": 1, "mobile": false});
        self.ask("Emulation.setDeviceMetricsOverride", size);
    }

    /// Runs the body of an asynchronous function in the page, and gives what it returns.
    pub fn run(&mut self, body: &str) -> Value {
        let expression = format!("(async () => {{ {HELPERS} {body} }})()");
        let params = json!({"expression": expression, "awaitPromise": true, "returnByValue": true});
        let mut answer = self.ask("Runtime.evaluate", params);
        assert!(answer["exceptionDetails"].is_null(), "{body}: {answer}");
        answer["result"]["value"].take()
    }

    /// The text that the elements of a selector show, without its layout.
    pub fn text(&mut self, selector: &str) -> String {
        let selector = json!(selector);
        let texts = self.run(&format!(
            "return all({selector}).map((it) => it.innerText).join(' ')"
        ));
        Vec::from_iter(texts.as_str().unwrap().split_whitespace()).join(" ")
    }

    /// Does something that must lead to another view, and waits for that.
    fn navigate(&mut self, act: impl FnOnce(&mut Self)) {
        self.run(
            "window.arrival = new Promise((done, fail) => {
               addEventListener('hashchange', done, { once: true });
               setTimeout(() => fail(new Error('it led nowhere')), 40000);
             })",
        );
        act(self);
        self.run("await arrival");
    }

    /// Clicks, with the mouse, on the start of the last element of a selector that has some text.
    pub fn click(&mut self, selector: &str, text: &str) {
        let mut mouse = self.run(&format!(
            "const found = withText({}, {});
             found.scrollIntoView({{ block: 'center' }});
             const [box] = found.getClientRects();
             return {{ x: box.left + 3, y: box.top + box.height / 2, button: 'left', clickCount: 1 }}",
            json!(selector),
            json!(text)
        ));
        self.navigate(|browser| {
            for kind in ["mousePressed", "mouseReleased"] {
                mouse["type"] = kind.into();
                browser.ask("Input.dispatchMouseEvent", mouse.clone());
            }
        });
    }

    /// Presses each key in turn. The last must lead to another view.
    pub fn press(&mut self, keys: &[&str]) {
        self.navigate(|browser| {
            for &key in keys {
                let mut event = match key {
                    "Tab" => json!({"key": key, "windowsVirtualKeyCode": b'\t'}),
                    "Enter" => json!({"key": key, "windowsVirtualKeyCode": b'\r', "text": "\r"}),
                    "Escape" => json!({"key": key}),
                    _ => json!({"key": key, "text": key}),
                };
                for kind in ["keyDown", "keyUp"] {
                    event["type"] = kind.into();
                    browser.ask("Input.dispatchKeyEvent", event.clone());
                }
            }
        });
    }

    pub fn back(&mut self) {
        self.navigate(|browser| _ = browser.run("history.back()"));
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Chromium ends when its pipe closes, and waiting closes it.
        _ = self.process.wait();
    }
}
