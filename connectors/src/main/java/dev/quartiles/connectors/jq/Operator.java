package dev.quartiles.connectors.jq;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.BooleanNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.TextNode;
import dev.quartiles.connectors.cell.Numeral;
import dev.quartiles.connectors.cell.Whole;
import dev.quartiles.connectors.value.NumberSpelling;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Comparator;
import net.thisptr.jackson.jq.exception.JsonQueryException;
import net.thisptr.jackson.jq.internal.misc.JsonNodeComparator;
import net.thisptr.jackson.jq.internal.operators.BinaryOperator;
import net.thisptr.jackson.jq.internal.operators.ComparisonOperator;

/**
 * One of jq's operators, with the arithmetic of decimals. The library's goes through doubles, in
 * which two times in nanoseconds are equal, or wraps around at 64 bits.
 */
record Operator(BinaryOperator library, Meter meter) implements BinaryOperator {
  /** jq's order of values, but exact for integers. */
  static final Comparator<JsonNode> ORDER =
      new JsonNodeComparator() {
        @Override
        protected int compareNumberNode(JsonNode a, JsonNode b) {
          if (Double.isNaN(a.doubleValue()) || Double.isNaN(b.doubleValue())) {
            return Boolean.compare(Double.isNaN(b.doubleValue()), Double.isNaN(a.doubleValue()));
          }
          return isFinite(a) && isFinite(b) && a.doubleValue() == b.doubleValue()
              ? forOrder(a).compareTo(forOrder(b))
              : Double.compare(a.doubleValue(), b.doubleValue());
        }
      };

  // 34 digits hold a time in nanoseconds with room to spare.
  private static final MathContext DIGITS = MathContext.DECIMAL128;
  private static final int PLAIN_SCALE = 40;

  @Override
  public String image() {
    return library.image();
  }

  @Override
  public JsonNode apply(ObjectMapper mapper, JsonNode a, JsonNode b) throws JsonQueryException {
    String sign = image();
    if (library instanceof ComparisonOperator) {
      return compare(mapper, a, b);
    }
    if (sign.equals("+") && isTextAndUntyped(a, b)) {
      return TextNode.valueOf(a.asText() + b.asText());
    }
    if (isFinite(a) && isFinite(b) && "+-*/%".contains(sign)) {
      meter.spend(Meter.KEPT + (a.asText().length() + b.asText().length()) / Long.BYTES);
      BigDecimal x = a.decimalValue();
      BigDecimal y = b.decimalValue();
      if (sign.equals("%")) {
        x = x.setScale(0, RoundingMode.DOWN);
        y = y.setScale(0, RoundingMode.DOWN);
      }
      if (!"/%".contains(sign) || y.signum() != 0) {
        return number(
            switch (sign) {
              case "+" -> x.add(y, DIGITS);
              case "-" -> x.subtract(y, DIGITS);
              case "*" -> x.multiply(y, DIGITS);
              case "%" -> x.remainder(y);
              default -> x.divide(y, DIGITS);
            });
      }
    }
    if (sign.equals("*")) {
      meter.requireRoomFor(Math.max(repeated(a, b), repeated(b, a)));
    } else if (sign.equals("/") && a.isTextual()) {
      meter.spend(Builtins.splitCost(a, b));
    } else if (sign.equals("-")) {
      meter.spend(meter.weigh(a) + meter.weigh(b));
    }
    return library.apply(mapper, a, b);
  }

  private JsonNode compare(ObjectMapper mapper, JsonNode a, JsonNode b) throws JsonQueryException {
    meter.spend(Math.min(meter.weigh(a), meter.weigh(b)));
    int order;
    if (image().equals("==") || image().equals("!=")) {
      // A cell of 200 in a format without types equals both 200 and "200".
      order = isTextAndUntyped(a, b) && a.asText().equals(b.asText()) ? 0 : ORDER.compare(a, b);
    } else if (a.isTextual() ? b.isNumber() : b.isTextual() && a.isNumber()) {
      // In jq all text is above all numbers, so "3" > 5 would let the wrong records through.
      JsonNode text = a.isTextual() ? a : b;
      meter.spend(meter.weigh(text));
      if (NumberSpelling.isMissing(text.textValue().strip())) {
        return BooleanNode.FALSE;
      }
      order = ORDER.compare(ExactFunctions.toNumber(a), ExactFunctions.toNumber(b));
    } else {
      order = ORDER.compare(a, b);
    }
    return library.apply(mapper, IntNode.valueOf(order), IntNode.valueOf(0));
  }

  /** In either order. */
  private static boolean isTextAndUntyped(JsonNode a, JsonNode b) {
    return a.isTextual() ? isUntyped(b) : b.isTextual() && isUntyped(a);
  }

  static boolean isUntyped(JsonNode value) {
    return (value instanceof Whole whole && whole.untyped)
        || (value instanceof Numeral numeral && numeral.untyped);
  }

  private static double repeated(JsonNode text, JsonNode count) {
    return text.isTextual() && count.isNumber()
        ? Math.max(1, text.textValue().length()) * count.doubleValue() / Long.BYTES
        : 0;
  }

  /** A fraction counts as its double, so that 1 / 3 * 3 is 1. */
  private static BigDecimal forOrder(JsonNode number) {
    return number.isIntegralNumber() ? number.decimalValue() : new BigDecimal(number.doubleValue());
  }

  static boolean isFinite(JsonNode value) {
    return value.isNumber() && Double.isFinite(value.doubleValue());
  }

  static JsonNode negate(JsonNode value) throws JsonQueryException {
    if (!value.isNumber()) {
      throw new JsonQueryException("%s cannot be negated", value);
    }
    return isFinite(value)
        ? number(value.decimalValue().negate())
        : DoubleNode.valueOf(-value.doubleValue());
  }

  static JsonNode number(BigDecimal value) {
    BigDecimal shortest = value.stripTrailingZeros();
    return Numeral.of(
        Math.abs(shortest.scale()) < PLAIN_SCALE ? shortest.toPlainString() : shortest.toString());
  }
}
