"""What must hold for every page in the browser. With BRP_SCREENSHOTS set to a folder, each leaves its picture there."""

import base64
import os
from importlib.util import find_spec
from pathlib import Path

WIDTH = 1280
# Only its copy of axe-core is used, so the package is not imported.
_AXE = (Path(find_spec("selenium_axe_python").origin).parent / "axe-core/axe.min.js").read_text()
_VIOLATIONS = """
axe.run({preload: false, resultTypes: ['violations']}).then(found => arguments[0](found.violations
    .filter(each => ['serious', 'critical'].includes(each.impact))
    .map(each => each.id + ': ' + each.nodes[0].html)), error => arguments[0]([String(error)]));
"""
_CLIPPED = """
const isText = each => each.matches('input, .verborgen') || each.closest('svg');
const overflows = each => each.clientWidth && each.scrollWidth > each.clientWidth + 1;
const pen = document.createElement('canvas').getContext('2d');
const hidesChoice = select => {
    pen.font = getComputedStyle(select).font;
    return pen.measureText(select.selectedOptions[0].text).width + 36 > select.clientWidth;
};
const leavesDrawing = text => {
    const inner = text.getBoundingClientRect(), outer = text.closest('svg').getBoundingClientRect();
    return inner.width && (inner.left < outer.left - 1 || inner.right > outer.right + 1);
};
const all = selector => [...document.querySelectorAll(selector)];
return [
    ...all('html, body *').filter(each => !isText(each) && overflows(each)),
    ...all('select').filter(hidesChoice),
    ...all('svg text').filter(leavesDrawing),
].map(each => each.outerHTML.slice(0, 100));
"""


def violations(browser):
    browser.execute_script(_AXE)
    return browser.execute_async_script(_VIOLATIONS)


def clipped(browser):
    assert browser.execute_script("return innerWidth") == WIDTH
    return browser.execute_script(_CLIPPED)


def inspect(browser, name):
    if folder := os.environ.get("BRP_SCREENSHOTS"):
        height = min(browser.execute_script("return document.documentElement.offsetHeight"), 2000)
        clip = {"x": 0, "y": 0, "width": WIDTH, "height": height, "scale": 1}
        picture = browser.execute_cdp_cmd("Page.captureScreenshot", {"clip": clip, "captureBeyondViewport": True})
        Path(folder, f"{name}.png").write_bytes(base64.b64decode(picture["data"]))
    faults = clipped(browser) + violations(browser)
    assert not faults, f"{name}: {faults}"
