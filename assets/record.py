"""Make the README's animation from the real app: `python -m assets.record`."""

import io
from pathlib import Path

from PIL import Image, ImageOps

from tests.browser.driver import App, launch, serve

WINDOW, SIZE = (1200, 720), (840, 460)
FRAME_MS = 160


class Film:
    """The page's clock is held, so that the film is smooth however slow the machine is."""

    def __init__(self):
        self.frames = []

    def shoot(self, app, milliseconds=FRAME_MS):
        shot = Image.open(io.BytesIO(app.stage.screenshot())).convert("RGB")
        self.frames.append((ImageOps.pad(shot, SIZE, Image.LANCZOS, "white"), milliseconds))

    def watch(self, app, frames, seconds_apart):
        for _ in range(frames):
            app.page.clock.run_for(round(1000 * seconds_apart))
            self.shoot(app)

    def save(self, path):
        sample = [frame for frame, _ in self.frames[::6]]
        strip = Image.new("RGB", (SIZE[0], len(sample) * SIZE[1]))
        for place, frame in enumerate(sample):
            strip.paste(frame, (0, place * SIZE[1]))
        palette = strip.quantize(160, Image.Quantize.MAXCOVERAGE, kmeans=2)
        images = [f.quantize(palette=palette, dither=Image.Dither.NONE) for f, _ in self.frames]
        durations = [milliseconds for _, milliseconds in self.frames]
        images[0].save(path, save_all=True, append_images=images[1:], duration=durations, loop=0)


def lesson(film, app, query, before, after, seconds_apart):
    app.open(f"lessons?{query}")
    app.page.clock.pause_at(app.page.evaluate("Date.now() / 1000") + 1)
    film.watch(app, before, FRAME_MS / 1000)
    app.page.locator(".hv-main").dispatch_event("click")
    app.page.wait_for_timeout(500)
    film.watch(app, after, seconds_apart)
    film.shoot(app, 1200)
    app.page.clock.resume()


def explorer(film, app):
    def learn(*strides):
        for batches in strides:
            goal = app.batch + batches
            for _ in range(batches):
                app.page.keyboard.press("ArrowRight")
            app.expect(batch=goal)
            app.page.wait_for_timeout(450)
            film.shoot(app, 330)

    app.open().page.wait_for_selector(".js-plotly-plot", state="attached")
    app.page.keyboard.press("p")
    app.page.wait_for_timeout(800)
    film.shoot(app, 700)
    learn(1, 1, 1, 2, 3, 4, 6, 12, 18)
    app.press("Add nodes")
    app.settle()
    app.page.mouse.move(0, 0)
    film.shoot(app, 1000)
    learn(1, 2, 4, 8, 15)
    film.shoot(app, 1800)


def main() -> None:
    film = Film()
    with serve() as server, launch() as browser:
        app = App(browser, server.url, size=WINDOW)
        app.page.clock.install()
        lesson(film, app, "lesson=place-cells", 10, 18, 0.5)
        lesson(film, app, "lesson=floor-graph", 1, 18, 0.4)
        explorer(film, app)
    film.save(Path(__file__).with_name("explorer.gif"))


if __name__ == "__main__":
    main()
