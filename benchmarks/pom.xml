<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.quartiles</groupId>
    <artifactId>quartiles-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>quartiles-benchmarks</artifactId>
  <description>The product beside its peers.</description>

  <dependencies>
    <dependency>
      <groupId>dev.quartiles</groupId>
      <artifactId>quartiles-local</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
