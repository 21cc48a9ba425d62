package dev.quartiles.local;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** One of the published JSON Schemas, closed so that an undocumented member is a fault. */
final class RecordSchema {
  private final Schema schema;

  RecordSchema(String name) throws IOException {
    String text = Files.readString(Launch.ROOT.resolve("docs/schemas/" + name + ".schema.json"));
    schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
            .getSchema(
                text.replaceFirst("\\{", "{\"additionalProperties\":false,"), InputFormat.JSON);
  }

  List<String> faults(List<String> records) {
    return records.stream()
        .flatMap(
            json ->
                schema.validate(json, InputFormat.JSON).stream()
                    .map(fault -> fault + " in " + json))
        .toList();
  }
}
