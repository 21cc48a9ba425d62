package dev.quartiles.benchmarks.contenders;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.WireFormat;
import dev.quartiles.benchmarks.traffic.Encoding;
import dev.quartiles.benchmarks.traffic.Events;
import dev.quartiles.connectors.record.Row;
import java.io.IOException;
import java.time.Instant;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DatumReader;
import org.apache.avro.io.DecoderFactory;
import org.jspecify.annotations.Nullable;

/**
 * Takes the key, time and value from an event with the format's own library, as a careful user
 * would: no tree is built, fields that are not needed are skipped, and what can be used again is.
 */
public interface UsualDecoder {
  void decode(byte[] event, Row into) throws IOException;

  static UsualDecoder of(Encoding encoding) {
    return switch (encoding) {
      case JSON -> new Json();
      case AVRO -> new Avro();
      case PROTOBUF -> new Protobuf();
      case FLAT_JSON -> throw new IllegalArgumentException("Flat records are no events.");
    };
  }

  /** Packed as our keys are, so that the results can be compared. */
  private static String key(Object service, Object route) {
    return service + "\0" + route;
  }

  /** Jackson's streaming parser. */
  final class Json implements UsualDecoder {
    private static final int SECOND = "2025-01-01T00:00:00".length();

    private final JsonFactory factory =
        JsonFactory.builder().enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER).build();
    private String lastTime = "";
    private long lastSecond;

    @Override
    public void decode(byte[] event, Row into) throws IOException {
      String service = "";
      String route = "";
      try (JsonParser parser = factory.createParser(event)) {
        parser.nextToken();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          switch (name) {
            case "time" -> into.setTime(millis(parser.getText()));
            case "service" -> service = member(parser, "name");
            case "request" -> route = member(parser, "route");
            case "latency_ms" -> into.setDouble(0, parser.getDoubleValue());
            default -> parser.skipChildren();
          }
        }
      }
      into.setKey(key(service, route));
    }

    private static String member(JsonParser parser, String wanted) throws IOException {
      String text = "";
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        if (parser.nextToken() == JsonToken.VALUE_STRING && name.equals(wanted)) {
          text = parser.getText();
        }
        parser.skipChildren();
      }
      return text;
    }

    /** {@link Instant#parse} is slow, so it runs only when the second changes. */
    private long millis(String time) {
      if (!time.regionMatches(0, lastTime, 0, SECOND)) {
        lastTime = time;
        lastSecond = Instant.parse(time).getEpochSecond();
      }
      return 1000 * lastSecond + Integer.parseInt(time, SECOND + 1, SECOND + 4, 10);
    }
  }

  /** Avro's fast reader, with a schema of only the four fields. */
  final class Avro implements UsualDecoder {
    private static final String NEEDED =
        """
        {"type":"record","name":"Event","fields":[{"name":"time","type":"long"},
         {"name":"service","type":{"type":"record","name":"Service","fields":[{"name":"name","type":"string"}]}},
         {"name":"request","type":{"type":"record","name":"Request","fields":[{"name":"route","type":"string"}]}},
         {"name":"latency_ms","type":"double"}]}
        """;

    private final DatumReader<GenericRecord> reader =
        new GenericDatumReader<>(
            new Schema.Parser().parse(Events.AVRO_SCHEMA),
            new Schema.Parser().parse(NEEDED),
            new GenericData().setFastReaderEnabled(true));
    private @Nullable BinaryDecoder in;
    private @Nullable GenericRecord record;

    @Override
    public void decode(byte[] event, Row into) throws IOException {
      in = DecoderFactory.get().binaryDecoder(event, in);
      record = reader.read(record, in);
      into.setTime((Long) record.get(0));
      into.setKey(
          key(((GenericRecord) record.get(1)).get(0), ((GenericRecord) record.get(2)).get(0)));
      into.setDouble(0, (Double) record.get(3));
    }
  }

  /** The library's wire reader, which is quicker than generated classes: it builds no message. */
  final class Protobuf implements UsualDecoder {
    @Override
    public void decode(byte[] event, Row into) throws IOException {
      String service = "";
      String route = "";
      CodedInputStream in = CodedInputStream.newInstance(event);
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        switch (WireFormat.getTagFieldNumber(tag)) {
          case 1 -> into.setTime(millis(in));
          case 4 -> service = text(in, 1);
          case 5 -> route = text(in, 2);
          case 8 -> into.setDouble(0, in.readDouble());
          default -> in.skipField(tag);
        }
      }
      into.setKey(key(service, route));
    }

    private static long millis(CodedInputStream in) throws IOException {
      int outer = in.pushLimit(in.readRawVarint32());
      long millis = 0;
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        millis +=
            WireFormat.getTagFieldNumber(tag) == 1
                ? 1000 * in.readInt64()
                : in.readInt32() / 1_000_000;
      }
      in.popLimit(outer);
      return millis;
    }

    private static String text(CodedInputStream in, int number) throws IOException {
      int outer = in.pushLimit(in.readRawVarint32());
      String text = "";
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (WireFormat.getTagFieldNumber(tag) == number) {
          text = in.readStringRequireUtf8();
        } else {
          in.skipField(tag);
        }
      }
      in.popLimit(outer);
      return text;
    }
  }
}
