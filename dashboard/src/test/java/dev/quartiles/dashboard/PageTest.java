package dev.quartiles.dashboard;

import static dev.quartiles.dashboard.ResultTopic.closed;
import static dev.quartiles.dashboard.ResultTopic.early;
import static dev.quartiles.testkit.Await.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quartiles.testkit.Loopback;
import dev.quartiles.testkit.TestBroker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The page in a real browser, over a real topic. */
class PageTest {
  private static final String QUARTILES = "#figures .quartile dd";

  @TempDir static Path folder;
  @AutoClose static Browser browser;
  @AutoClose static TestBroker broker;

  @AutoClose Dashboard dashboard;
  private ResultTopic topic;

  @BeforeAll
  static void startBrowserAndBroker() throws IOException {
    browser = new Browser(folder.resolve("profile"));
    broker = new TestBroker(folder.resolve("broker"), 2);
  }

  @BeforeEach
  void openThePage(TestInfo test) {
    topic = new ResultTopic(broker, test.getTestMethod().orElseThrow().getName());
    dashboard = topic.startDashboard();
    browser.driver().manage().window().setSize(new Dimension(1280, 1200));
    browser.driver().get(dashboard.address().toString());
  }

  @Test
  void resultsAppearAndAreRevisedWithoutAReload() {
    browser.expect("#waiting h1", "Waiting for the first window");

    topic.send(closed("checkout", 0, 0, 2, 3, 5, 6, 8, 9));
    browser.expect(QUARTILES, "2.5", "5", "7");
    browser.expect("#waiting h1");
    browser.expect(".controls label span", "Field", "Method", "Windows");
    browser.expect("#methods button .value", "2", "5", "8", "2.5", "5", "7");

    topic.send(early("checkout", 1, 10));
    browser.expect("#table tbody td:last-child", "early, revision 0", "closed");
    assertThat(browser.find("#history .early .box").getCssValue("stroke-dasharray"))
        .isNotEqualTo("none");
    browser.expect(QUARTILES, "2.5", "5", "7");

    topic.send(closed("checkout", 1, 10, 11, 12, 13, 99));
    browser.expect(
        "#table tbody tr:first-child td",
        "10:01:00 – 10:02:00|10|11|12|13|99|2|5|64.6|10|13|0|1|closed".split("\\|"));
    browser.expect("#history .outliers text", "1");
    assertThat(browser.texts("#history .plot")).hasSize(2);
    assertThat(browser.texts("#history .early")).isEmpty();

    dashboard.close();
    browser.expect("#state", "Connection lost");
    browser.expect(QUARTILES, "11", "12", "13");
  }

  @Test
  void aHostileKeyStaysTextAndALongKeepsItsDigits() throws Exception {
    String key = "<img src=x onerror=\"document.title='run'\">\n'\\ &amp; 12 \"}#?=";
    topic.send(closed(key, 0, 9007199254740993L));
    browser.expect("#title", key);
    browser.expect("#keys button .name", key);
    browser.expect("#keys button .value", "9007199254740993");
    new Actions(browser.driver()).moveToElement(browser.find("#keys button")).perform();
    browser.expect("#tooltip strong", key);
    assertThat(browser.texts("main img, #tooltip img")).isEmpty();

    browser.driver().navigate().refresh();
    browser.expect("#table tbody td:nth-child(2)", "9007199254740993");
    assertThat(Loopback.get(dashboard.address(), "metrics"))
        .contains(
            """
            {service="<img src=x onerror=\\"document.title='run'\\">\\n'\\\\ &amp; 12 \\"}#?=",\
            field="ms",method="hf7",quantile="0.5"} 9007199254740993
            """);
  }

  @Test
  void theKeyboardMakesASelectionThatTheAddressKeeps() {
    for (String service : List.of("auth", "search-eu", "search-us")) {
      topic.send(closed(service, 0, 1, 10, 100));
      topic.send(closed(service, 1, 100, 1000, 10_000));
    }
    browser.expect("#keys button .value", "1000", "1000", "1000");

    type("/search");
    browser.expect("#keys button .name", "search-eu", "search-us");
    type(Keys.TAB, Keys.TAB, Keys.ARROW_DOWN, Keys.ENTER);
    browser.expect("#title", "search-us");
    type(Keys.TAB, Keys.ARROW_LEFT);
    browser.expect("#tooltip .quartile dd", "5.5", "10", "55");
    type(Keys.ENTER);
    browser.expect(QUARTILES, "5.5", "10", "55");
    browser.find("#log").sendKeys(" ");

    String link = browser.driver().getCurrentUrl();
    browser.driver().get("about:blank");
    browser.driver().get(link);
    browser.expect("#title", "search-us");
    browser.expect("#keys button .value", "10", "10");
    browser.expect("#history .grid text", "1", "10", "100", "1,000", "10,000");
  }

  @Test
  void fitsAPhoneAndShowsWhatWasSkipped() {
    topic.send(closed("x".repeat(300), 0, -5, 0, Long.MAX_VALUE));
    topic.sendRaw(null, new byte[] {1});
    browser.expect("#notices p", "Skipped 1 message that is not a result.");
    browser.find("#log").click();
    browser.driver().manage().window().setSize(new Dimension(360, 800));
    String overflow =
        "const page = document.documentElement; return page.scrollWidth - page.clientWidth";
    eventually(() -> assertThat(browser.driver().executeScript(overflow)).isEqualTo(0L));
    assertThat(browser.find("main").getDomProperty("innerHTML")).doesNotContain("NaN");
  }

  @Test
  void aTotalAndAnotherSizeAreOneStepAwayAndTheAddressKeepsThem() {
    for (String record : Samples.rollUp()) {
      topic.sendRaw(null, record.getBytes(UTF_8));
    }
    browser.expect("#keys button .value", "51", "52");
    browser.driver().get(dashboard.address() + "?key.service=b&key.region=Total+over+region");
    browser.expect("#title:not(.total)", "b · Total over region");

    browser.find("#level").sendKeys(Keys.ARROW_DOWN);
    browser.expect("#title.total", "b · Total over region");
    browser.expect("#keys .total", "a · Total over region", "b · Total over region");
    browser.find("#level").sendKeys(Keys.ARROW_DOWN);
    browser.expect(QUARTILES, "0.5", "55", "7000");
    browser.find("#size").sendKeys(Keys.ARROW_DOWN);
    browser.expect(QUARTILES, "0.5", "605", "7000");

    browser.driver().navigate().refresh();
    browser.expect("#title.total", "Total over service, region");
    browser.find("#level").sendKeys(Keys.HOME);
    browser.expect(QUARTILES, "0.5", "602", "7000");
    browser.expect(".total");
  }

  private static void type(CharSequence... keys) {
    new Actions(browser.driver()).sendKeys(keys).perform();
  }
}
