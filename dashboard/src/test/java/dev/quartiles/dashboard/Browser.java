package dev.quartiles.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.testkit.Await;
import dev.quartiles.testkit.Loopback;
import dev.quartiles.testkit.Programs;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.remote.RemoteWebDriver;

/** Headless Chromium, driven by the chromedriver on the PATH. Nothing is downloaded. */
final class Browser implements AutoCloseable {
  private final Process driverProcess;
  private final RemoteWebDriver driver;

  Browser(Path profile) throws IOException {
    Path chromium = Programs.require("chromium");
    Path chromedriver = Programs.require("chromedriver");
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                "--window-size=1280,1200",
                "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      flags.add("--no-sandbox"); // Chromium does not start as root without it.
    }
    int port = Programs.freePort();
    URI address = URI.create("http://127.0.0.1:" + port + "/");
    driverProcess =
        new ProcessBuilder(chromedriver.toString(), "--port=" + port, "--silent").start();
    try {
      Await.eventually(() -> assertThat(Loopback.get(address, "status")).contains("ready"));
      Map<String, Object> options = Map.of("binary", chromium.toString(), "args", flags);
      var wanted =
          new ImmutableCapabilities("browserName", "chrome", "goog:chromeOptions", options);
      driver = new RemoteWebDriver(address.toURL(), wanted, false);
    } catch (RuntimeException e) {
      driverProcess.destroy();
      throw e;
    }
  }

  RemoteWebDriver driver() {
    return driver;
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  /** Waits until the visible elements that match have exactly these texts. */
  void expect(String selector, String... texts) {
    Await.eventually(() -> assertThat(texts(selector)).as(selector).containsExactly(texts));
  }

  /** Narrows the window to 320 pixels, and waits until nothing reaches past its sides. */
  void expectToFitAPhone() {
    driver.manage().window().setSize(new Dimension(320, 800));
    String clipped =
        """
        const past = ({ left, right }) => left < 0 || right > document.documentElement.clientWidth;
        return [innerWidth, ...[...document.querySelectorAll("body *:not(.scroller *)")]
            .filter(element => element.checkVisibility() && past(element.getBoundingClientRect()))
            .map(element => element.outerHTML.slice(0, 99))]
        """;
    Await.eventually(() -> assertThat(driver.executeScript(clipped)).isEqualTo(List.of(320L)));
  }

  List<String> texts(String selector) {
    String script =
        """
        return [...document.querySelectorAll(arguments[0])]
          .filter(element => element.checkVisibility()).map(element => element.textContent)
        """;
    return ((List<?>) driver.executeScript(script, selector))
        .stream().map(String::valueOf).toList();
  }

  @Override
  public void close() {
    try {
      driver.quit();
    } finally {
      driverProcess.destroy();
    }
  }
}
