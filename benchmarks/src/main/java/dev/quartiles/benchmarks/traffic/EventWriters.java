package dev.quartiles.benchmarks.traffic;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Timestamp;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.io.Encoder;
import org.apache.avro.io.EncoderFactory;

/** Writes {@link Events} with each format's own library. */
final class EventWriters {
  private static final JsonFactory JSON = new JsonFactory();
  private static final DateTimeFormatter MILLIS =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter(Locale.ROOT);

  private interface Writing {
    void to(OutputStream out) throws IOException;
  }

  private EventWriters() {}

  static byte[] json(Map<?, ?> event) {
    return bytes(
        out -> {
          try (JsonGenerator json = JSON.createGenerator(out)) {
            writeJson(event, json);
          }
        });
  }

  static byte[] avro(Map<?, ?> event) {
    return bytes(out -> writeAvro(event, EncoderFactory.get().directBinaryEncoder(out, null)));
  }

  static byte[] protobuf(Map<?, ?> message) {
    return bytes(
        out -> {
          CodedOutputStream coded = CodedOutputStream.newInstance(out, 256);
          int number = 1;
          for (Object value : message.values()) {
            writeField(number++, value, coded);
          }
          coded.flush();
        });
  }

  private static void writeJson(Object value, JsonGenerator out) throws IOException {
    if (value instanceof Map<?, ?> object) {
      out.writeStartObject();
      for (Map.Entry<?, ?> member : object.entrySet()) {
        if (!Optional.empty().equals(member.getValue())) {
          out.writeFieldName(member.getKey().toString());
          writeJson(member.getValue(), out);
        }
      }
      out.writeEndObject();
    } else if (value instanceof List<?> texts) {
      out.writeArray(texts.stream().map(Object::toString).toArray(String[]::new), 0, texts.size());
    } else if (value instanceof Optional<?> present) {
      writeJson(present.orElseThrow(), out);
    } else {
      out.writeObject(value instanceof Instant time ? MILLIS.format(time) : value);
    }
  }

  private static void writeAvro(Object value, Encoder out) throws IOException {
    if (value instanceof Map<?, ?> record) {
      for (Object field : record.values()) {
        writeAvro(field, out);
      }
    } else if (value instanceof List<?> items) {
      out.writeArrayStart();
      out.setItemCount(items.size());
      for (Object item : items) {
        writeAvro(item, out);
      }
      out.writeArrayEnd();
    } else if (value instanceof Optional<?> optional) {
      out.writeIndex(optional.isPresent() ? 1 : 0);
      if (optional.isPresent()) {
        writeAvro(optional.get(), out);
      }
    } else if (value instanceof Instant time) {
      out.writeLong(time.toEpochMilli());
    } else if (value instanceof Long whole) {
      out.writeLong(whole);
    } else if (value instanceof Double real) {
      out.writeDouble(real);
    } else if (value instanceof Boolean truth) {
      out.writeBoolean(truth);
    } else {
      out.writeString(value.toString());
    }
  }

  private static void writeField(int number, Object value, CodedOutputStream out)
      throws IOException {
    if (value instanceof Map<?, ?> message) {
      out.writeByteArray(number, protobuf(message));
    } else if (value instanceof List<?> items) {
      for (Object item : items) {
        writeField(number, item, out);
      }
    } else if (value instanceof Optional<?> optional) {
      writeField(number, optional.stream().toList(), out);
    } else if (value instanceof Instant time) {
      Timestamp.Builder stamp = Timestamp.newBuilder().setSeconds(time.getEpochSecond());
      out.writeMessage(number, stamp.setNanos(time.getNano()).build());
    } else if (value instanceof Long whole) {
      out.writeInt64(number, whole);
    } else if (value instanceof Double real) {
      out.writeDouble(number, real);
    } else if (value instanceof Boolean truth) {
      out.writeBool(number, truth);
    } else {
      out.writeString(number, value.toString());
    }
  }

  private static byte[] bytes(Writing writing) {
    ByteArrayOutputStream out = new ByteArrayOutputStream(256);
    try {
      writing.to(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return out.toByteArray();
  }
}
